/* C typed as the formulas are printed. gcc turns the calls of log, exp and pow into glibc's vector versions. */
#include <math.h>

/* One ulp off. gcc would turn an exact third into cbrt, which it does not vectorise. */
#define TWO_THIRDS 0.66666666666666674

#define LOOP(name) \
    static inline double name##_one(double a, double b); \
    void name(double *const *columns, int count) \
    { \
        const double *restrict x = columns[0], *restrict y = columns[1]; \
        double *restrict result = columns[2]; \
        _Pragma("omp simd") \
        for (int i = 0; i < count; i++) result[i] = name##_one(x[i], y[i]); \
    } \
    static inline __attribute__((always_inline)) double name##_one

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
