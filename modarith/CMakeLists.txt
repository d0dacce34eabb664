modlift_add_module(modarith)

# Unoptimised, the templates make more sections than a plain COFF object holds.
target_compile_options(modlift_modarith INTERFACE $<$<AND:$<PLATFORM_ID:Windows>,$<COMPILE_LANG_AND_ID:CXX,GNU>>:-Wa,-mbig-obj>)

# Work modulo a word needs no Boost, so its absence is not an error.
find_package(Boost 1.74 CONFIG QUIET)
if(TARGET Boost::headers)
  target_link_libraries(modlift_modarith INTERFACE $<BUILD_INTERFACE:Boost::headers>)
endif()
