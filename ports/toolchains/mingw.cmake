# 64-bit Windows, by MinGW-w64.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)

# Wine keeps its files in the build directory, and leaves out its .NET, its browser and its menus. It takes
# the arguments' encoding from the locale.
set(CMAKE_CROSSCOMPILING_EMULATOR env WINEPREFIX=${CMAKE_BINARY_DIR}/wine WINEDEBUG=-all
    WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe= LC_ALL=C.UTF-8 wine)

# The assembler makes every vector move an unaligned one, so the kernels are safe with any GCC.
set(CMAKE_CXX_FLAGS_INIT "-Wa,-muse-unaligned-vector-move -DMODLIFT_MINGW_ALIGNS_STACK")

set(triple x86_64-w64-mingw32)
set(variant -posix)  # It has std::thread.
include(${CMAKE_CURRENT_LIST_DIR}/hosted.cmake)
