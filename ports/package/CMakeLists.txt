# The installed tree refers to its own parts by relative paths, so it can be moved or unpacked anywhere.
include(CMakePackageConfigHelpers)

if(TARGET modlift_cli)
  install(TARGETS modlift_cli)
endif()
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

set(config_directory ${CMAKE_INSTALL_LIBDIR}/cmake/modlift)
install(EXPORT modlift NAMESPACE modlift:: FILE modlift-targets.cmake DESTINATION ${config_directory})
configure_file(modlift-config.cmake.in modlift-config.cmake @ONLY)
write_basic_package_version_file(modlift-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/modlift-config.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/modlift-config-version.cmake DESTINATION ${config_directory})

file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(libraries "")
if(TARGET modlift_c)
  get_target_property(runtime modlift_c INTERFACE_LINK_LIBRARIES)
  string(JOIN " " libraries "-L\${libdir}" -lmodlift ${runtime})
endif()
configure_file(modlift.pc.in modlift.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/modlift.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_SYSTEM_NAME ${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "^${PROJECT_SOURCE_DIR}/build/")
  set(CPACK_VERBATIM_VARIABLES ON)
  include(CPack)
endif()
