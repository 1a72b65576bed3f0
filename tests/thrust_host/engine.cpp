#include "traffic_gpu/pedestrians/kernels/thrust_walking.cu"
#include "traffic_gpu/vehicles/kernels/thrust_engine.cu"
