# Built-in plugins see the public headers alone, as a user's do.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(plugins OBJECT ${sources})
target_include_directories(plugins PRIVATE ../include)
target_link_libraries(plugins PRIVATE dependencies)
target_precompile_headers(plugins PRIVATE ${common_headers})
