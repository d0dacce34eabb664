# All but main, for other programs that answer the same problems.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(main|system_[a-z]*)\\.cpp$")
add_library(modlift_cli_core STATIC ${sources})
if(WIN32)
  target_sources(modlift_cli_core PRIVATE system_windows.cpp)
  set_source_files_properties(system_windows.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # For its macros.
else()
  target_sources(modlift_cli_core PRIVATE system_posix.cpp)
endif()
target_link_libraries(modlift_cli_core PUBLIC modlift_compiled modlift::threads PRIVATE modlift_warnings)
target_include_directories(modlift_cli_core PUBLIC ..)
target_compile_definitions(modlift_cli_core PUBLIC _FILE_OFFSET_BITS=64)
set_target_properties(modlift_cli_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

add_executable(modlift_cli main.cpp)
target_link_libraries(modlift_cli PRIVATE modlift_cli_core modlift_warnings)
target_compile_definitions(modlift_cli PRIVATE MODLIFT_CLI_VERSION="${PROJECT_VERSION}")
set_target_properties(modlift_cli PROPERTIES OUTPUT_NAME modlift RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
