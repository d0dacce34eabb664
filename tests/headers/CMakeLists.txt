option(MODLIFT_TEST_EACH_HEADER "Test that each header compiles alone, which takes minutes" OFF)

add_test(NAME headers_layers COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/layers.sh WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

add_executable(narrow_limbs narrow_limbs.cpp)
target_link_libraries(narrow_limbs PRIVATE modlift::poly modlift_warnings)
target_compile_options(narrow_limbs PRIVATE -O0)
add_test(NAME headers_narrow_limbs COMMAND narrow_limbs)

set(flags -std=c++20 -fopenmp "$<TARGET_PROPERTY:modlift_warnings,INTERFACE_COMPILE_OPTIONS>")
foreach(module IN ITEMS modarith poly gcd hensel ports/compiled ports/threads)
  list(APPEND flags -I${PROJECT_SOURCE_DIR}/${module}/include)
endforeach()

find_program(MODLIFT_GCC g++)
find_program(MODLIFT_CLANG NAMES clang++ clang++-14)
foreach(compiler IN ITEMS GCC CLANG)
  string(TOLOWER headers_${compiler} name)
  if(NOT MODLIFT_${compiler})
    message(STATUS "No ${compiler}: ${name} is left out")
    continue()
  endif()
  set(command ${MODLIFT_${compiler}} ${flags})
  if(compiler STREQUAL "CLANG")
    list(APPEND command -fpch-instantiate-templates)  # Or each user of a precompiled header would do it.
  endif()
  if(MODLIFT_TEST_EACH_HEADER)
    add_test(NAME ${name}_alone COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/alone.sh ${command} COMMAND_EXPAND_LISTS
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name}_alone PROPERTIES COST 100)
  endif()

  set(mistakes ${PROJECT_SOURCE_DIR}/tests/mistakes)
  add_test(NAME ${name}_mistakes COMMAND sh ${mistakes}/refused.sh ${mistakes}/refused.cpp ${command} -DMODLIFT_COMPILED
           COMMAND_EXPAND_LISTS)

  list(APPEND command -fsyntax-only ${CMAKE_CURRENT_SOURCE_DIR}/entry_headers.cpp)
  add_test(NAME ${name}_without_exceptions COMMAND ${command} -fno-exceptions -fno-rtti COMMAND_EXPAND_LISTS)
  add_test(NAME ${name}_without_boost COMMAND ${command} -DMODLIFT_NO_BOOST COMMAND_EXPAND_LISTS)
endforeach()
