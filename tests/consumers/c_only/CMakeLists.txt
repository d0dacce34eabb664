cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES C)

find_package(modlift 0.1 REQUIRED)  # A later release answers for an earlier one.

add_executable(consumer ${MAIN})
target_link_libraries(consumer PRIVATE modlift::c)
