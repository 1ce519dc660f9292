cmake_minimum_required(VERSION 3.21)
project(own_program C CXX)

find_package(ledg REQUIRED)
add_executable(own_program own_program.cc)
target_link_libraries(own_program ledg::ledg)
