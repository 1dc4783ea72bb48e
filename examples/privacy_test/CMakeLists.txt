cmake_minimum_required(VERSION 3.25)
project(privacy_test CXX)

find_package(sidehush REQUIRED)
find_package(Catch2 2.13 REQUIRED)
find_package(rapidcheck REQUIRED)

add_executable(privacy_test privacy_test.cpp)
target_link_libraries(privacy_test PRIVATE sidehush::sidehush Catch2::Catch2WithMain rapidcheck)

enable_testing()
add_test(NAME privacy COMMAND privacy_test)
