cmake_minimum_required(VERSION 3.20)
project(MyPlugins CXX)

# CMake finds Heaviside if its program is on the PATH, or with -DCMAKE_PREFIX_PATH=<where it is installed>.
find_package(Heaviside REQUIRED)
# Builds libmy_plugins.so. List each further source file here.
heaviside_add_plugins(my_plugins graded_conductor.cc peak_field.cc wire_screen.cc)
