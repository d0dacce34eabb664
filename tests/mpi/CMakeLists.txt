# Three ranks on this machine alone. They yield when idle, since there may be fewer cores than ranks.
set(mpirun ${MPIEXEC_EXECUTABLE} --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader
           --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 -n 3)

add_executable(mpi_tests ranks_test.cpp)
target_include_directories(mpi_tests PRIVATE ..)
target_link_libraries(mpi_tests PRIVATE modlift::mpi modlift::threads modlift_compiled modlift_warnings
                                        GTest::gtest)
add_test(NAME mpi COMMAND ${mpirun} $<TARGET_FILE:mpi_tests> --gtest_brief=1)
set_tests_properties(mpi PROPERTIES TIMEOUT 600)

if(TARGET modlift_mpi_cli)
  add_dependencies(mpi_tests modlift_cli modlift_mpi_cli)
  add_test(NAME mpi_program COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/program.sh $<TARGET_FILE:modlift_cli> ${mpirun}
                                    $<TARGET_FILE:modlift_mpi_cli>)
  add_test(NAME mpi_batches COMMAND sh ${PROJECT_SOURCE_DIR}/tests/cli/batches.sh $<TARGET_FILE:modlift_cli> ${mpirun}
                                    $<TARGET_FILE:modlift_mpi_cli>)
  set_tests_properties(mpi_program mpi_batches PROPERTIES TIMEOUT 600)
endif()
