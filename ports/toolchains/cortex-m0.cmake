# A Cortex-M0 with no operating system, on QEMU's micro:bit.
set(CMAKE_SYSTEM_PROCESSOR cortex-m0)
set(MODLIFT_BOARD microbit)
set(MODLIFT_BOARD_MHZ 16)
set(board_options -global nrf51-soc.sram-size=32768)
include(${CMAKE_CURRENT_LIST_DIR}/cortex-m.cmake)
