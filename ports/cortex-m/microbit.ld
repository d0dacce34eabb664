/* The memory of QEMU's micro:bit, with the 32 KB version of its nRF51822, a Cortex-M0. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 32K
}
INCLUDE sections.ld
