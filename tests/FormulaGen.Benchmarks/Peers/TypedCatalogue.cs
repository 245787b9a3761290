using static System.Math;

namespace FormulaGen.Benchmarks.Peers;

/// <summary>
/// The catalogue as a C# programmer would type it: System.Math, squares multiplied out, and a short loop for each
/// equation.
/// </summary>
internal static class TypedCatalogue
{
    private const double G = 9.80665;

    public static double Laminar(double re) => 64 / re;

    public static double Blasius(double re) => 0.316 / Pow(re, 0.25);

    public static double Prandtl(double re) => 1 / Square(Logarithmic(0, Pow(10, 0.4) / re));

    public static double VonKarman(double eD) => 1 / Square(1.74 - 2 * Log10(2 * eD));

    public static double Colebrook(double re, double eD) => 1 / Square(Logarithmic(eD / 3.7, 2.51 / re));

    public static double ColebrookVdi(double re, double eD) => 1 / Square(Logarithmic(eD / 3.71, 2.51 / re));

    public static double ColebrookFreeSurface(double re, double eD) => 1 / Square(Logarithmic(eD / 3, 2.51 / re));

    public static double AllRegimes(double re, double eD)
    {
        var t = (re - 2300) / 1700;
        var w = Square(t) * (3 - 2 * t);
        return re <= 2300 ? Laminar(re)
            : re >= 4000 ? Colebrook(re, eD)
            : (1 - w) * Laminar(re) + w * Colebrook(re, eD);
    }

    public static double Moody(double re, double eD) => 0.0055 * (1 + Cbrt(20000.0 * eD + 1000000.0 / re));

    public static double Altshul(double re, double eD) => 0.11 * Pow(eD + 68 / re, 0.25);

    public static double Wood(double re, double eD) =>
        0.094 * Pow(eD, 0.225) + 0.53 * eD + 88 * Pow(eD, 0.44) * Pow(re, -1.62 * Pow(eD, 0.134));

    public static double Eck(double re, double eD) => 0.25 / Square(Log10(eD / 3.715 + 15 / re));

    public static double Churchill1973(double re, double eD) => 0.25 / Square(Log10(eD / 3.71 + Pow(7 / re, 0.9)));

    public static double SwameeJain(double re, double eD) => 0.25 / Square(Log10(eD / 3.7 + 5.74 / Pow(re, 0.9)));

    public static double Jain(double re, double eD) => 0.25 / Square(Log10(eD / 3.715 + Pow(6.943 / re, 0.9)));

    public static double Churchill1977(double re, double eD)
    {
        var a = Pow(-2.457 * Log(Pow(7 / re, 0.9) + 0.27 * eD), 16);
        var b = Pow(37530 / re, 16);
        return 8 * Pow(Pow(8 / re, 12) + Pow(a + b, -1.5), 1.0 / 12);
    }

    public static double Chen(double re, double eD)
    {
        var a = Log10(Pow(eD, 1.1098) / 2.8257 + 5.8506 / Pow(re, 0.8981));
        return 0.25 / Square(Log10(eD / 3.7065 - 5.0452 * a / re));
    }

    public static double Round(double re, double eD) => 1 / Square(1.8 * Log10(re / (0.135 * re * eD + 6.5)));

    public static double Shacham(double re, double eD) =>
        0.25 / Square(Log10(eD / 3.7 - 5.02 / re * Log10(eD / 3.7 + 14.5 / re)));

    public static double Barr(double re, double eD) =>
        0.25 / Square(Log10(eD / 3.7 + 4.518 * Log10(re / 7) / (re * (1 + Pow(re, 0.52) * Pow(eD, 0.7) / 29))));

    public static double ZigrangSylvester(double re, double eD)
    {
        var a = Log10(eD / 3.7 + 13 / re);
        var b = Log10(eD / 3.7 - 5.02 * a / re);
        return 0.25 / Square(Log10(eD / 3.7 - 5.02 * b / re));
    }

    public static double ZigrangSylvesterShort(double re, double eD)
    {
        var a = Log10(eD / 3.7 + 13 / re);
        return 0.25 / Square(Log10(eD / 3.7 - 5.02 * a / re));
    }

    public static double Haaland(double re, double eD) => 1 / Square(1.8 * Log10(Pow(eD / 3.7, 1.11) + 6.9 / re));

    public static double Serghides(double re, double eD)
    {
        var a = -2 * Log10(eD / 3.7 + 12 / re);
        var b = -2 * Log10(eD / 3.7 + 2.51 * a / re);
        var c = -2 * Log10(eD / 3.7 + 2.51 * b / re);
        var curve = c - 2 * b + a;
        var x = curve == 0 ? c : a - Square(b - a) / curve;
        return 1 / Square(x);
    }

    public static double SerghidesShort(double re, double eD)
    {
        var a = -2 * Log10(eD / 3.7 + 12 / re);
        var b = -2 * Log10(eD / 3.7 + 2.51 * a / re);
        var curve = b - 2 * a + 4.781;
        var x = Abs(curve) < 1e-06 ? b : 4.781 - Square(a - 4.781) / curve;
        return 1 / Square(x);
    }

    public static double Tsal(double re, double eD)
    {
        var a = Altshul(re, eD);
        return a >= 0.018 ? a : 0.0028 + 0.85 * a;
    }

    public static double Manadilli(double re, double eD) =>
        0.25 / Square(Log10(eD / 3.7 + 95 / Pow(re, 0.983) - 96.82 / re));

    public static double Romeo(double re, double eD)
    {
        var a = Log10(Pow(eD / 7.7918, 0.9924) + Pow(5.3326 / (208.815 + re), 0.9345));
        var b = Log10(eD / 3.827 - 4.567 * a / re);
        return 0.25 / Square(Log10(eD / 3.7065 - 5.0272 * b / re));
    }

    public static double SonnadGoudar(double re, double eD)
    {
        var s = 0.124 * re * eD + Log(0.4587 * re);
        return 1 / Square(0.8686 * Log(0.4587 * re / Pow(s, s / (s + 1))));
    }

    public static double RaoKumar(double re, double eD) =>
        1
        / Square(
            Secant(8, x =>
                x
                + 2
                    * Log10(
                        2
                            * eD
                            * (0.444 * x * Sqrt(8) / (re * eD) + 0.135)
                            * (1 - 0.55 * Exp(-0.33 * Square(Log(re * eD / Sqrt(8) / x / 6.5))))
                    )
            )
        );

    public static double RaoKumarCommercial(double re, double eD) =>
        1 / Square(Logarithmic(0.27 * eD, 0.888 * Sqrt(8) / re));

    public static double VatankhahKouchakzadeh(double re, double eD)
    {
        var s = 0.124 * re * eD + Log(0.4587 * re);
        return 1 / Square(0.8686 * Log(0.4587 * re / Pow(s - 0.31, s / (s + 0.9633))));
    }

    public static double GoudarSonnad(double re, double eD)
    {
        var b = eD / 3.7;
        var d = Log(10) * re / 5.02;
        var s = b * d + Log(d);
        var q = Pow(s, s / (s + 1));
        var g = b * d + Log(d / q);
        var z = Log(q / g);
        var linear = z * g / (g + 1);
        var fraction = linear * (1 + z / 2 / (Square(g + 1) + z / 3 * (2 * g - 1)));
        return 1 / Square(2 / Log(10) * (Log(d / q) + fraction));
    }

    public static double Buzzelli(double re, double eD)
    {
        var a = (0.774 * Log(re) - 1.41) / (1 + 1.32 * Sqrt(eD));
        var b = eD * re / 3.7 + 2.51 * a;
        return 1 / Square(a - (a + 2 * Log10(b / re)) / (1 + 2.18 / b));
    }

    public static double AvciKaragoz(double re, double eD) =>
        6.4 / Pow(Log(re) - Log(1 + 0.01 * re * (eD + 10 * Pow(eD, 1.5))), 2.4);

    public static double Papaevangelou(double re, double eD) =>
        (0.2479 - 9.47e-05 * Pow(7 - Log10(re), 4)) / Square(Log10(eD / 3.615 + 7.366 / Pow(re, 0.9142)));

    public static double Brkic(double re, double eD)
    {
        var s = Log(re / (1.816 * Log(1.1 * re / Log(1 + 1.1 * re))));
        return 0.25 / Square(Log10(eD / 3.71 + 2.18 * s / re));
    }

    public static double BrkicPower(double re, double eD)
    {
        var s = Log(re / (1.816 * Log(1.1 * re / Log(1 + 1.1 * re))));
        return 0.25 / Square(Log10(eD / 3.71 + Pow(10, -0.4343 * s)));
    }

    public static double Fang(double re, double eD) =>
        1.613 / Square(Log(0.234 * Pow(eD, 1.1007) - 60.525 / Pow(re, 1.1105) + 56.291 / Pow(re, 1.0712)));

    public static double AchourAmaraShearReynolds(double re, double eD) =>
        -2 * re / Log10(eD / 3.7 + 5.45 / Pow(re, 0.9));

    public static double AchourAmara(double re, double eD) =>
        0.25 / Square(Log10(eD / 3.7 + 10.04 / AchourAmaraShearReynolds(re, eD)));

    public static double AchourAmaraRefined(double re, double eD) =>
        0.25 / Square(Log10(eD / 3.7 + 10.04 / (4 * re * Sqrt(AchourAmara(re, eD)))));

    public static double Reynolds(double v, double d, double nu) => Abs(v) * d / nu;

    public static double ReynoldsDynamic(double v, double d, double rho, double mu) => rho * Abs(v) * d / mu;

    public static double Fanning(double f) => f / 4;

    public static double PressureDrop(double f, double v, double d, double l, double rho) =>
        f * l / d * rho * v * Abs(v) / 2;

    public static double HeadLoss(double q, double d, double l, double eps, double nu)
    {
        var v = 4 * q / (PI * Square(d));
        var re = Reynolds(v, d, nu);
        return re <= 2300 ? 32 * nu * l * v / (G * Square(d)) : AllRegimes(re, eps / d) * l / d * v * Abs(v) / (2 * G);
    }

    public static double Discharge(double hf, double d, double l, double eps, double nu) =>
        Secant(Sign(hf) * 7 * d * d * Sqrt(G * d * Abs(hf) / l), q => HeadLoss(q, d, l, eps, nu) - hf);

    public static double Diameter(double q, double hf, double l, double eps, double nu) =>
        Secant(Pow(0.016 * l * q * q / (G * hf), 0.2), d => Log(HeadLoss(q, d, l, eps, nu) / hf));

    public static double ShearReynolds(double rh, double s, double nu) => 32 * Sqrt(2 * G * Pow(rh, 3) * s) / nu;

    public static double ChannelDischarge(double area, double rh, double s, double eps, double nu) =>
        -4 * area * Sqrt(2 * G * rh * s) * Log10(eps / (14.8 * rh) + 10.04 / ShearReynolds(rh, s, nu));

    public static double ShearVelocity(double v, double re, double eD) =>
        -v / (4 * Sqrt(2) * Log10(eD / 3.7 + 5.45 / Pow(re, 0.9)));

    public static double HazenWilliamsVelocity(double c, double rh, double s) =>
        0.849 * c * Pow(rh, 0.63) * Pow(s, 0.54);

    public static double HazenWilliamsCoefficient(double f, double re, double d, double nu) =>
        14.07 * Pow(f, -0.54) * Pow(re * nu, -0.08) * Pow(d, -0.01);

    public static double CurvatureRadius(double r, double h) => r * (1 + Square(h / (2 * PI * r)));

    public static double ItoTransition(double d, double rc) => 20000 * Pow(d / (2 * rc), 0.32);

    public static double MishraGupta(double re, double d, double r, double h) =>
        0.316 / Pow(re, 0.25) + 0.03 * Sqrt(d / (2 * CurvatureRadius(r, h)));

    private static double Square(double x) => x * x;

    // Solves x = -2 log10(a + b x) by Newton's method.
    private static double Logarithmic(double a, double b)
    {
        for (double x = 8, step; ; x -= step)
        {
            step = (x + 2 * Log10(a + b * x)) / (1 + 2 / Log(10) * b / (a + b * x));
            if (!(Abs(step) > 1e-8 * x))
            {
                return x - step;
            }
        }
    }

    private static double Secant(double start, Func<double, double> residual)
    {
        var (previous, x) = (start * 1.01, start);
        var before = residual(previous);
        for (var i = 0; i < 50 && Abs(x - previous) > 1e-12 * Abs(x); i++)
        {
            var now = residual(x);
            (previous, x, before) = (x, now == before ? x : x - now * (x - previous) / (now - before), now);
        }

        return x;
    }
}
