# What the toolchains for Linux and Windows share. Each first sets `triple`, the system and the emulator.
set(CMAKE_C_COMPILER ${triple}-gcc${variant})
set(CMAKE_CXX_COMPILER ${triple}-g++${variant})

# A static program runs under an emulator, or on a board, without the target's libraries.
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)

set(CMAKE_FIND_ROOT_PATH /usr/${triple})
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)

include(${CMAKE_CURRENT_LIST_DIR}/host-boost.cmake)
