cmake_minimum_required(VERSION 3.20)
project(MyPlugins CXX)

find_package(Heaviside REQUIRED)
heaviside_add_plugins(my_plugins graded_conductor.cc peak_field.cc)
