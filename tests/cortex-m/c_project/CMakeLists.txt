# Firmware in C that finds the installed package. Only the start-up code, which it copies, is in C++.
cmake_minimum_required(VERSION 3.25)
project(firmware LANGUAGES C CXX)

find_package(modlift 0.1 REQUIRED COMPONENTS c)

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 20)
add_library(startup OBJECT ${STARTUP}/startup.cpp)

# The further arguments are the parts of main.c that the image has.
function(add_image name)
  add_executable(${name}.elf main.c $<TARGET_OBJECTS:startup>)
  target_compile_options(${name}.elf PRIVATE -Wall -Wextra -Wpedantic -Werror)
  target_compile_definitions(${name}.elf PRIVATE ${ARGN})
  target_link_libraries(${name}.elf PRIVATE modlift::c)
  target_link_options(${name}.elf PRIVATE -L${STARTUP} LINKER:--defsym=stack_size=7K -T${MODLIFT_BOARD}.ld)
  set_target_properties(${name}.elf PROPERTIES LINKER_LANGUAGE C)
endfunction()

add_image(c_gcd INTEGERS)
add_image(c_modular_gcd MODULAR)
add_image(c_two_rings INTEGERS MODULAR)
add_image(c_lift INTEGERS LIFTS)
