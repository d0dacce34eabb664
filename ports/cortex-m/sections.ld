/* An image with no heap. A board's script defines FLASH and RAM, and includes this one. */
ENTRY(reset)

/* To change it, link with -Wl,--defsym=stack_size=BYTES before -T. */
stack_size = DEFINED(stack_size) ? stack_size : 4K;

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text .text.* .rodata .rodata.*)
    . = ALIGN(4);
    constructors_begin = .;
    KEEP(*(.preinit_array))
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
    KEEP(*(.init_array))
    constructors_end = .;
  } > FLASH

  /* The stack comes first in RAM, so that an overflow faults instead of overwriting data. The guard
     below it is as large as its alignment. */
  .stack (NOLOAD) : {
    stack_begin = .;
    . += stack_size;
    . = ALIGN(8);
    stack_end = .;
  } > RAM
  ASSERT(stack_begin % 256 == 0, "RAM must start at a multiple of 256, for the stack's guard")

  .data : ALIGN(4) {
    data_begin = .;
    *(.data .data.*)
    . = ALIGN(4);
    data_end = .;
  } > RAM AT > FLASH
  data_in_flash = LOADADDR(.data);

  .bss (NOLOAD) : ALIGN(4) {
    bss_begin = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(4);
    bss_end = .;
  } > RAM

  /* Nothing unwinds. */
  /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}
