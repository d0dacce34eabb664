modlift_add_module(mpi modlift::gcd MPI::MPI_CXX)

if(TARGET modlift_cli_core)
  add_executable(modlift_mpi_cli main.cpp)
  target_link_libraries(modlift_mpi_cli PRIVATE modlift::mpi modlift_cli_core modlift_warnings)
  target_compile_definitions(modlift_mpi_cli PRIVATE MODLIFT_MPI_VERSION="${PROJECT_VERSION}")
  set_target_properties(modlift_mpi_cli PROPERTIES OUTPUT_NAME modlift-mpi
                                                   RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endif()
