set(ROADLOOM_JAVASCRIPT "/usr/share/javascript" CACHE PATH "The folder that holds codemirror/ and d3/")

roadloom_library(console PUBLIC roadloom_http roadloom_osg_viewer)
target_compile_definitions(roadloom_console PRIVATE ROADLOOM_JAVASCRIPT="${ROADLOOM_JAVASCRIPT}")
