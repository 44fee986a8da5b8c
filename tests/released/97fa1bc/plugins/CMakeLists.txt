cmake_minimum_required(VERSION 3.20)
project(ReleasedPlugins CXX)

find_package(Heaviside 0.1 REQUIRED)
heaviside_add_plugins(released problem.cc solvers.cc run.cc)
