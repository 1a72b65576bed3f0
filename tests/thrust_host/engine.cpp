#include "traffic_gpu/backends/thrust_engine.cu"
