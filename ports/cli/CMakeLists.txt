# Each coefficient domain has its own source file, so that they compile in parallel.
add_executable(modlift_cli main.cpp options.cpp input.cpp rationals.cpp number_fields.cpp finite_fields.cpp)
target_link_libraries(modlift_cli PRIVATE modlift::modlift modlift_warnings)
target_compile_definitions(modlift_cli PRIVATE MODLIFT_CLI_VERSION="${PROJECT_VERSION}")
set_target_properties(modlift_cli PROPERTIES OUTPUT_NAME modlift RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
