cmake_minimum_required(VERSION 3.25)
project(count_apps CXX)

find_package(sidehush REQUIRED)

add_executable(count_apps count_apps.cpp)
target_link_libraries(count_apps PRIVATE sidehush::sidehush)
