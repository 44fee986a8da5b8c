file(GLOB sources CONFIGURE_DEPENDS */*.cc */*/*.cc)
add_library(core OBJECT ${sources})
target_include_directories(core PRIVATE . ../include)
target_link_libraries(core PRIVATE dependencies)
target_precompile_headers(core PRIVATE ${common_headers})

