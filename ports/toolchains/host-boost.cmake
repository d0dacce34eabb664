# Shows a cross compiler the host's Boost, and nothing else from the host's include directory.
find_path(MODLIFT_HOST_BOOST boost/multiprecision/cpp_int.hpp PATHS /usr/local/include /usr/include
          NO_CMAKE_FIND_ROOT_PATH REQUIRED DOC "The host's directory that holds boost/")
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES MODLIFT_HOST_BOOST)

file(MAKE_DIRECTORY ${CMAKE_BINARY_DIR}/host-boost)
file(CREATE_LINK ${MODLIFT_HOST_BOOST}/boost ${CMAKE_BINARY_DIR}/host-boost/boost SYMBOLIC)
set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES ${CMAKE_BINARY_DIR}/host-boost)
set(CMAKE_DISABLE_FIND_PACKAGE_Boost ON)
