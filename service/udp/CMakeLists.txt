roadloom_library(udp PUBLIC roadloom_session)
