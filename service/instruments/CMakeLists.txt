roadloom_library(instruments PUBLIC roadloom_session PRIVATE ${CMAKE_DL_LIBS})
