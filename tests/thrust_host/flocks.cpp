#include "traffic_gpu/flocks/thrust_flocks.cu"
