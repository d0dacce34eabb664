# Turns the lines of a table in tests/gcd/data whose names match `pattern` into GcdCase initialisers.
function(modlift_embed_cases output table pattern)
  set(table ${PROJECT_SOURCE_DIR}/tests/gcd/data/${table})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(READ ${table} text)
  string(REPLACE ";" "\", \"" text "${text}")
  string(REGEX MATCHALL "\n${pattern}\"[^\n]*" lines "${text}")
  list(TRANSFORM lines REPLACE "\n(.*)" "GcdCase{\"\\1\"},\n")
  list(JOIN lines "" text)
  file(CONFIGURE OUTPUT ${output} CONTENT "@text@" @ONLY)
endfunction()
modlift_embed_cases(moses_yun.inc classic.txt "moses-yun-[0-9a-z]+-n3")
modlift_embed_cases(number_field.inc number_field.txt "[a-z-]+")

# Runs an image, reads its symbol table, and holds it to `kilobytes` of flash beyond any baseline image.
function(modlift_test_image name kilobytes)
  math(EXPR bytes "${kilobytes} * 1024")
  add_test(NAME ${name} COMMAND ${name})
  add_test(NAME ${name}_image COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/inspect.sh $<TARGET_FILE:${name}> ${bytes}
                                      ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endfunction()

add_library(trial OBJECT trial.cpp)
target_include_directories(trial PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(trial PRIVATE MODLIFT_BOARD_MHZ=${MODLIFT_BOARD_MHZ})
target_link_libraries(trial PUBLIC modlift_board)

# Budgets are in kilobytes. The stack and the pool are no larger than theirs, so passing one fails the run.
function(modlift_add_trials name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "FLASH;STACK;POOL" "")
  modlift_add_image(${name} STACK ${arg_STACK}K SOURCES ${name}.cpp)
  math(EXPR bytes "${arg_POOL} * 1024")
  target_compile_definitions(${name} PRIVATE MODLIFT_POOL_BYTES=${bytes})
  target_link_libraries(${name} PRIVATE trial)
  modlift_test_image(${name} ${arg_FLASH})
endfunction()

add_subdirectory(startup)

modlift_add_image(empty SOURCES empty.cpp)
modlift_add_image(montgomery SOURCES montgomery.cpp)

modlift_test_image(example 96)
set_tests_properties(example PROPERTIES PASS_REGULAR_EXPRESSION "(^|\n)x \\+ y\n$")

if(CMAKE_SYSTEM_PROCESSOR STREQUAL "cortex-m0")
  modlift_test_image(montgomery 3 $<TARGET_FILE:empty>)
  modlift_add_trials(integer_gcd FLASH 112 STACK 4 POOL 24)
else()
  modlift_test_image(montgomery 2 $<TARGET_FILE:empty>)
  modlift_add_trials(integer_gcd FLASH 105 STACK 4 POOL 32)
  modlift_add_trials(number_field_gcd FLASH 128 STACK 6 POOL 40)
  modlift_add_trials(hensel_lift FLASH 144 STACK 6 POOL 16)
endif()
