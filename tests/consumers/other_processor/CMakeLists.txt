# A project for a 32-bit processor without threads accepts the headers that any host has installed.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

set(CMAKE_SIZEOF_VOID_P 4)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_DISABLE_FIND_PACKAGE_Threads ON)
find_package(modlift 0.1 REQUIRED)
