#include "traffic_gpu/flocks/kernels/thrust_flocks.cu"
