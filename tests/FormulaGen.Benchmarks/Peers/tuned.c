/* C as someone would leave it after profiling: powers as exp(y log x), each logarithm in a short loop of its own over
   blocks of 256, repeated inputs hoisted, and slopes derived by hand. The columns are the inputs, then the outputs. */
#include <math.h>

#define BLOCK 256
#define FOR_BLOCKS \
    for (int start = 0, n; n = count - start < BLOCK ? count - start : BLOCK, n > 0; start += BLOCK)
#define EACH _Pragma("omp simd") for (int i = 0; i < n; i++)
#define SCRATCH(name) double name[BLOCK] __attribute__((aligned(64)))
#define HAALAND (M_LN10 * M_LN10 / (1.8 * 1.8))

void haaland(double *const *columns, int count)
{
    SCRATCH(t);
    FOR_BLOCKS {
        const double *re = columns[0] + start, *eD = columns[1] + start;
        double *f = columns[2] + start;
        EACH t[i] = log(eD[i] * (1 / 3.7));
        EACH t[i] = exp(1.11 * t[i]) + 6.9 / re[i];
        EACH t[i] = log(t[i]);
        EACH f[i] = HAALAND / (t[i] * t[i]);
    }
}

void haaland_one_roughness(double *const *columns, int count)
{
    SCRATCH(t);
    const double rough = pow(columns[1][0] / 3.7, 1.11);
    FOR_BLOCKS {
        const double *re = columns[0] + start;
        double *f = columns[2] + start;
        EACH t[i] = rough + 6.9 / re[i];
        EACH t[i] = log(t[i]);
        EACH f[i] = HAALAND / (t[i] * t[i]);
    }
}

/* Clamond's step, with its two divisions brought over one denominator. */
static inline double step(double a, double b, double z, double log_s)
{
    double s = a + z, t = 1 + s, r = log_s + z - b, t2 = t * t;
    return z - (t2 + 0.5 * r) * r * s / (t2 * t + r * (t + r * (1.0 / 3)));
}

/* From a = eD re ln(10)/18.574 and b = re ln(10)/5.02 to z = ln(10)/(2 sqrt(f)). */
static inline __attribute__((always_inline)) void solve(const double *a, double *b, double *z, int n)
{
    SCRATCH(t);
    EACH b[i] = log(b[i]);
    EACH t[i] = log(a[i] + b[i] - 0.2);
    EACH z[i] = step(a[i], b[i], b[i] - 0.2, t[i]);
    EACH t[i] = log(a[i] + z[i]);
    EACH z[i] = step(a[i], b[i], z[i], t[i]);
}

void clamond(double *const *columns, int count)
{
    SCRATCH(a); SCRATCH(b); SCRATCH(z);
    FOR_BLOCKS {
        const double *re = columns[0] + start, *eD = columns[1] + start;
        double *f = columns[2] + start;
        EACH { a[i] = eD[i] * re[i] * (M_LN10 / 18.574); b[i] = re[i] * (M_LN10 / 5.02); }
        solve(a, b, z, n);
        EACH f[i] = (M_LN10 * M_LN10 / 4) / (z[i] * z[i]);
    }
}

/* The head loss in every regime, and its slope in q. Only q and d vary. */
void head_loss(double *const *columns, int count)
{
    SCRATCH(re); SCRATCH(a); SCRATCH(b); SCRATCH(z); SCRATCH(over_d);
    const double l = columns[2][0], eps = columns[3][0], nu = columns[4][0], g = 9.80665;
    const double to_re = 4 / (M_PI * nu), to_a = eps * (M_LN10 / 18.574), to_loss = 2 * l * nu / (M_PI * g);
    FOR_BLOCKS {
        const double *q = columns[0] + start, *d = columns[1] + start;
        double *loss = columns[5] + start, *slope = columns[6] + start;
        EACH {
            over_d[i] = 1 / d[i];
            re[i] = fabs(q[i]) * over_d[i] * to_re;
            double turbulent = re[i] > 2300 ? re[i] : 2300;
            a[i] = to_a * over_d[i] * turbulent;
            b[i] = turbulent * (M_LN10 / 5.02);
        }
        solve(a, b, z, n);
        EACH {
            /* p is f times re, and e is re times its derivative in re. */
            double s = 1 + a[i] + z[i], inverse = 1 / (z[i] * z[i] * s);
            double p = (M_LN10 * M_LN10 / 4) * re[i] * s * inverse, e = p - (M_LN10 * M_LN10 / 2) * re[i] * inverse;
            double t = (re[i] - 2300) * (1.0 / 1700);
            t = t < 0 ? 0 : t > 1 ? 1 : t;
            double w = t * t * (3 - 2 * t), square = over_d[i] * over_d[i], k = to_loss * square * square;
            double blend = 64 + w * (p - 64);
            loss[i] = k * q[i] * blend;
            slope[i] = k * (blend + w * e + re[i] * t * (1 - t) * (6.0 / 1700) * (p - 64));
        }
    }
}

/* The density of water by IAPWS-IF97, differentiated by hand. gcc builds the powers from shared products. */
#define TERM(i, j, n) (i * n) * __builtin_powi(a, i - 1) * (j < 0 ? __builtin_powi(over_b, -j) : __builtin_powi(b, j))
void water_density(double *const *columns, int count)
{
    const double *restrict t = columns[0], *restrict p = columns[1];
    double *restrict density = columns[2];
#pragma omp simd
    for (int k = 0; k < count; k++) {
        double a = 7.1 - p[k] * (1 / 16.53e6), b = 1386 / t[k] - 1.222, over_b = 1 / b;
        double sum =
            TERM(1, -9, 0.00028319080123804) + TERM(1, -7, -0.00060706301565874) + TERM(1, -1, -0.018990068218419)
            + TERM(1, 0, -0.032529748770505) + TERM(1, 1, -0.021841717175414) + TERM(1, 3, -5.283835796993e-05)
            + TERM(2, -3, -0.00047184321073267) + TERM(2, 0, -0.00030001780793026) + TERM(2, 1, 4.7661393906987e-05)
            + TERM(2, 3, -4.4141845330846e-06) + TERM(2, 17, -7.2694996297594e-16) + TERM(3, -4, -3.1679644845054e-05)
            + TERM(3, 0, -2.8270797985312e-06) + TERM(3, 6, -8.5205128120103e-10) + TERM(4, -5, -2.2425281908e-06)
            + TERM(4, -2, -6.5171222895601e-07) + TERM(4, 10, -1.4341729937924e-13) + TERM(5, -8, -4.0516996860117e-07)
            + TERM(8, -11, -1.2734301741641e-09) + TERM(8, -6, -1.7424871230634e-10) + TERM(21, -29, -6.8762131295531e-19)
            + TERM(23, -31, 1.4478307828521e-20) + TERM(29, -38, 2.6335781662795e-23) + TERM(30, -39, -1.1947622640071e-23)
            + TERM(31, -40, 1.8228094581404e-24) + TERM(32, -41, -9.3537087292458e-26);
        density[k] = -16.53e6 / 461.526 / (t[k] * sum);
    }
}
