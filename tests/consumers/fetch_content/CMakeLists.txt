cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(modlift GIT_REPOSITORY ${MODLIFT_URL} GIT_TAG main)
FetchContent_MakeAvailable(modlift)

add_executable(consumer ../main.cpp)
target_link_libraries(consumer PRIVATE modlift::modlift)

add_executable(quick_consumer EXCLUDE_FROM_ALL ../main.cpp)
target_link_libraries(quick_consumer PRIVATE modlift::compiled)

enable_testing()
