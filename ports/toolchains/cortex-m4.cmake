# A Cortex-M4 with no operating system, on QEMU's MPS2 board.
set(CMAKE_SYSTEM_PROCESSOR cortex-m4)
set(MODLIFT_BOARD mps2-an386)
set(MODLIFT_BOARD_MHZ 25)
include(${CMAKE_CURRENT_LIST_DIR}/cortex-m.cmake)
