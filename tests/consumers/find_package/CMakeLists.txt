cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

set(Boost_LIBRARIES found_earlier)
find_package(modlift 0.2 REQUIRED)
if(NOT Boost_LIBRARIES STREQUAL "found_earlier")
  message(FATAL_ERROR "modlift has changed what this project knew of Boost")
endif()

add_executable(consumer ../main.cpp)
target_link_libraries(consumer PRIVATE modlift::compiled)
