/* The C peers. gcc turns the calls of log, exp and pow into glibc's vector versions. */
#include <math.h>

/* One ulp off. gcc would turn an exact third into cbrt, which it does not vectorise. */
#define TWO_THIRDS 0.66666666666666674

#define LOOP(name) \
    static inline double name##_one(double a, double b); \
    void name(const double *restrict x, const double *restrict y, double *restrict result, int count) \
    { \
        _Pragma("omp simd") \
        for (int i = 0; i < count; i++) result[i] = name##_one(x[i], y[i]); \
    } \
    static inline __attribute__((always_inline)) double name##_one

LOOP(haaland)(double re, double eD)
{
    double x = 1.8 * log10(pow(eD / 3.7, 1.11) + 6.9 / re);
    return 1 / (x * x);
}

static inline __attribute__((always_inline)) double clamond_step(double a, double b, double z)
{
    double s = a + z, t = 1 + s, e = (log(s) + z - b) / t;
    return z - (t + e / 2) * e * s / (t + e * (1 + e / 3));
}

LOOP(clamond)(double re, double eD)
{
    double a = eD * re * (M_LN10 / 18.574), b = log(re * (M_LN10 / 5.02));
    double x = M_LN10 / (2 * clamond_step(a, b, clamond_step(a, b, b - 0.2)));
    return x * x;
}

LOOP(gnielinski)(double re, double pr)
{
    double x = 0.79 * log(re) - 1.64, f = 1 / (x * x);
    return f / 8 * (re - 1000) * pr / (1 + 12.7 * sqrt(f / 8) * (pow(pr, TWO_THIRDS) - 1));
}

LOOP(churchill_chu)(double ra, double pr)
{
    double x = 0.825 + 0.387 * pow(ra, TWO_THIRDS / 4) / pow(1 + pow(0.492 / pr, 9.0 / 16), 8.0 / 27);
    return x * x;
}

LOOP(weibull)(double v, double k)
{
    return k / 8 * pow(v / 8, k - 1) * exp(-pow(v / 8, k));
}

LOOP(vapour_pressure)(double t, double activity)
{
    return activity * exp(73.649 - 7258.2 / t - 7.3037 * log(t) + 4.1653e-6 * t * t);
}

LOOP(steinhart_hart)(double r, double r0)
{
    double x = log(r / r0);
    return 1 / (3.354016e-3 + 2.569850e-4 * x + 2.620131e-6 * x * x + 6.383091e-8 * x * x * x);
}
