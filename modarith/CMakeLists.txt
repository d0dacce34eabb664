modlift_add_module(modarith)

# Work modulo a word needs no Boost, so its absence is not an error.
find_package(Boost 1.74 CONFIG QUIET)
if(TARGET Boost::headers)
  target_link_libraries(modlift_modarith INTERFACE $<BUILD_INTERFACE:Boost::headers>)
endif()
