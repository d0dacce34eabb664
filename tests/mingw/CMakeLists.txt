# Wine takes two seconds to start its server, so one stays up while the tests run.
if(CMAKE_CROSSCOMPILING)
  set(environment ${CMAKE_CROSSCOMPILING_EMULATOR})
  list(POP_BACK environment)
  list(JOIN environment "' '" environment)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/wine.sh @ONLY CONTENT [[
exec >wine.log 2>&1
[ "$1" = start ] || exec '@environment@' wineserver --kill
mkdir -p wine
'@environment@' wineserver --persistent=600
'@environment@' wine wineboot
]])
  file(WRITE ${PROJECT_BINARY_DIR}/CTestCustom.cmake
       "set(CTEST_CUSTOM_PRE_TEST \"sh wine.sh start\")\nset(CTEST_CUSTOM_POST_TEST \"sh wine.sh stop\")\n")
endif()

add_executable(mingw_defaults defaults.cpp)
target_compile_options(mingw_defaults PRIVATE -O0 -UMODLIFT_MINGW_ALIGNS_STACK)
target_link_libraries(mingw_defaults PRIVATE modlift::modlift modlift_warnings)
add_test(NAME mingw_defaults COMMAND mingw_defaults)
