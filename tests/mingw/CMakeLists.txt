# Wine's first run sets it up, and prints as much.
if(CMAKE_CROSSCOMPILING AND NOT EXISTS ${CMAKE_BINARY_DIR}/wine)
  execute_process(COMMAND ${CMAKE_CROSSCOMPILING_EMULATOR} wineboot --init OUTPUT_FILE wine.log ERROR_FILE wine.log
                  WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endif()

add_executable(mingw_defaults defaults.cpp)
target_compile_options(mingw_defaults PRIVATE -O0 -UMODLIFT_MINGW_ALIGNS_STACK)
target_link_libraries(mingw_defaults PRIVATE modlift::modlift modlift_warnings)
add_test(NAME mingw_defaults COMMAND mingw_defaults)
