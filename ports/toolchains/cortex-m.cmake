# What the bare-metal toolchains share. Each first sets the processor and QEMU's board.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_CXX_COMPILER arm-none-eabi-g++)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

set(CMAKE_C_FLAGS_INIT "-mcpu=${CMAKE_SYSTEM_PROCESSOR} -mthumb -ffunction-sections -fdata-sections")
set(CMAKE_CXX_FLAGS_INIT "${CMAKE_C_FLAGS_INIT} -fno-exceptions -fno-rtti -fno-threadsafe-statics -Wno-psabi")
set(CMAKE_EXE_LINKER_FLAGS_INIT "-nostartfiles --specs=nano.specs -Wl,--gc-sections")

# With `-icount shift=0`, each instruction takes one nanosecond of the board's time.
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-system-arm -M ${MODLIFT_BOARD} ${board_options} -display none -monitor none
    -serial none -nic none -semihosting-config enable=on,target=native -icount shift=0 -kernel)

include(${CMAKE_CURRENT_LIST_DIR}/host-boost.cmake)
