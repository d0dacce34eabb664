find_program(MODLIFT_QEMU_X86_64 qemu-x86_64)
if(NOT MODLIFT_QEMU_X86_64)
  message(STATUS "No qemu-x86_64: the choice of kernel is tested on this processor alone")
  return()
endif()

function(modlift_add_dispatch_test cpu kernel)
  add_test(NAME dispatch_${cpu} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/picks.sh ${kernel} ${MODLIFT_QEMU_X86_64}
                                        -cpu ${cpu} $<TARGET_FILE:modlift_cli>)
endfunction()
modlift_add_dispatch_test(Nehalem scalar)
modlift_add_dispatch_test(max avx2)
