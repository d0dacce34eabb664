# 32-bit ARM Linux, with hardware floating point.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-arm)
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)  # Notes on a change of ABI in GCC 7.
set(triple arm-linux-gnueabihf)
include(${CMAKE_CURRENT_LIST_DIR}/hosted.cmake)
