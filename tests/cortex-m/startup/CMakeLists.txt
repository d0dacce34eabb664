# Builds an image, which must end with this status after printing this text.
function(modlift_test_ending name status text)
  modlift_add_image(${name} ${ARGN})
  add_test(NAME ${name} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/ends.sh ${status} "${text}" ${CMAKE_CROSSCOMPILING_EMULATOR}
                                $<TARGET_FILE:${name}>)
  set_tests_properties(${name} PROPERTIES TIMEOUT 60)
endfunction()

foreach(way IN ITEMS large_frame far_frame recursion interrupt)
  modlift_test_ending(overflow_by_${way} 134 fault SOURCES overflow.cpp FLAGS -DMODLIFT_OVERFLOW=${way})
endforeach()
modlift_test_ending(constructors 0 abcdef SOURCES constructors.cpp more_constructors.cpp)
modlift_test_ending(exit_status 7 "7" SOURCES exit.cpp FLAGS -DMODLIFT_PLAIN_HOST=0)
modlift_test_ending(exit_without_status 1 "7" SOURCES exit.cpp FLAGS -DMODLIFT_PLAIN_HOST=1)

if(CMAKE_SYSTEM_PROCESSOR STREQUAL "cortex-m4")
  set(hard -mfloat-abi=hard -mfpu=fpv4-sp-d16)
  modlift_test_ending(hard_float 0 right SOURCES hard_float.cpp FLAGS ${hard})
  modlift_test_ending(overflow_with_hard_float 134 fault SOURCES overflow.cpp FLAGS ${hard} -DMODLIFT_OVERFLOW=recursion)
endif()
