#pragma once

#include "base/vector.hpp"

namespace roadloom {

/// A quantity at a point of the plane, with its gradient there. Arithmetic carries the gradient along,
/// so one evaluation of the terrain gives the exact normal too.
struct Sloped {
    double value = 0;
    Vec2 gradient;

    friend Sloped operator+(Sloped a, Sloped b) { return {a.value + b.value, a.gradient + b.gradient}; }
    friend Sloped operator-(Sloped a, Sloped b) { return {a.value - b.value, a.gradient - b.gradient}; }
    friend Sloped operator+(Sloped a, double b) { return {a.value + b, a.gradient}; }
    friend Sloped operator-(Sloped a, double b) { return {a.value - b, a.gradient}; }
    friend Sloped operator-(double a, Sloped b) { return {a - b.value, -b.gradient}; }
    friend Sloped operator*(double a, Sloped b) { return {a * b.value, a * b.gradient}; }
    friend Sloped operator*(Sloped a, Sloped b) {
        return {a.value * b.value, a.value * b.gradient + b.value * a.gradient};
    }
    friend Sloped operator/(Sloped a, Sloped b) {
        const double inverse = 1 / b.value;
        const double ratio = a.value * inverse;
        return {ratio, inverse * (a.gradient - ratio * b.gradient)};
    }
};

/// A function of `argument`, given by its value and derivative there.
inline Sloped chain(double value, double derivative, Sloped argument) {
    return {value, derivative * argument.gradient};
}

inline Sloped hypot(Sloped a, Sloped b) {
    const double length = std::sqrt(a.value * a.value + b.value * b.value);
    if (length == 0)
        return {};
    return {length, (1 / length) * (a.value * a.gradient + b.value * b.gradient)};
}

/// Rises smoothly from 0 at `low` to 1 at `high`.
inline Sloped rise(Sloped x, double low, double high) {
    if (x.value <= low)
        return {};
    if (x.value >= high)
        return {1, {}};
    const double scale = 1 / (high - low);
    const double u = (x.value - low) * scale;
    return chain(u * u * (3 - 2 * u), 6 * u * (1 - u) * scale, x);
}

inline Sloped fall(Sloped x, double low, double high) {
    return 1 - rise(x, low, high);
}

/// A weighted mean in the making.
struct Blend {
    Sloped sum;
    Sloped weight;

    void add(Sloped value, Sloped its_weight) {
        sum = sum + its_weight * value;
        weight = weight + its_weight;
    }
    Sloped mean() const { return sum / weight; }
};

} // namespace roadloom
