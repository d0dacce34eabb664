find_library(FLINT_LIBRARY flint REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

add_executable(gcd_bench gcd_bench.cpp)
target_link_libraries(gcd_bench PRIVATE modlift::gcd modlift_warnings ${FLINT_LIBRARY} ${GMP_LIBRARY})
set_target_properties(gcd_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
