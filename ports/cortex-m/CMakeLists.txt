add_library(modlift_startup OBJECT startup.cpp)
target_include_directories(modlift_startup PUBLIC .)
target_link_directories(modlift_startup INTERFACE .)
target_link_libraries(modlift_startup PUBLIC modlift::modlift modlift_warnings)

# Builds <name>.elf, at the top of the build tree, for the toolchain's board.
function(modlift_add_image name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" STACK SOURCES)
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE modlift_startup)
  if(arg_STACK)
    target_link_options(${name} PRIVATE LINKER:--defsym=stack_size=${arg_STACK})
  endif()
  target_link_options(${name} PRIVATE -T${MODLIFT_BOARD}.ld)
  file(GLOB scripts ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/*.ld)
  set_target_properties(${name} PROPERTIES SUFFIX .elf RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
                                           LINK_DEPENDS "${scripts}")
endfunction()

modlift_add_image(example SOURCES example.cpp)
