using FormulaGen.Benchmarks.Contests;

namespace FormulaGen.Benchmarks.Peers;

// Newton's method with a Jacobian derived by hand. Each stops once the next step would be lost in rounding.
internal struct NewtonCrossing : IScalar
{
    public static double At(double r, double c)
    {
        var (x, y) = (r, 0.0);
        for (var step = 0; step < 50; step++)
        {
            var (f, g, inverse) = ((x * x) + (y * y) - (r * r), (x * y) - c, 0.5 / ((x * x) - (y * y)));
            var (dx, dy) = (((f * x) - (2 * y * g)) * inverse, ((2 * x * g) - (f * y)) * inverse);
            (x, y) = (x - dx, y - dy);
            if (Math.Abs(dx) <= 1e-8 * Math.Abs(x) && Math.Abs(dy) <= 1e-8 * Math.Abs(y))
            {
                return x;
            }
        }

        return double.NaN;
    }
}

internal struct NewtonReactor : IScalar
{
    public static double At(double da, double heat)
    {
        var (x, t) = (0.0, 0.0);
        for (var step = 0; step < 50; step++)
        {
            var (rate, (sin, cos)) = (da * Math.Exp(t), Math.SinCos(t));
            var (f, g) = (x - (rate * (1 - x)), (3 * t) - (heat * x) - (0.2 * sin));
            var (fx, ft, gt) = (1 + rate, -rate * (1 - x), 3 - (0.2 * cos));
            var inverse = 1 / ((fx * gt) + (ft * heat));
            var (dx, dt) = (((f * gt) - (ft * g)) * inverse, ((fx * g) + (f * heat)) * inverse);
            (x, t) = (x - dx, t - dt);
            if (Math.Abs(dx) <= 1e-8 * Math.Abs(x) && Math.Abs(dt) <= 1e-8 * Math.Abs(t))
            {
                return x;
            }
        }

        return double.NaN;
    }
}

internal struct NewtonThreePipes : IScalar
{
    public static double At(double q, double k)
    {
        var (a, b, c) = (q / 3, q / 3, q / 3);
        for (var step = 0; step < 50; step++)
        {
            var (pa, pb, pc) = (Math.Pow(a, 0.852), k * Math.Pow(b, 0.852), 2 * Math.Pow(c, 0.852));
            var (f, g, h) = (a + b + c - q, (pa * a) - (pb * b), (pa * a) + (0.1 * a * a) - (pc * c));
            var (ga, ha, overB, overC) = (1.852 * pa, (1.852 * pa) + (0.2 * a), 1 / (1.852 * pb), 1 / (1.852 * pc));
            var da = (f + (g * overB) + (h * overC)) / (1 + (ga * overB) + (ha * overC));
            var (db, dc) = (((ga * da) - g) * overB, ((ha * da) - h) * overC);
            (a, b, c) = (a - da, b - db, c - dc);
            if (Math.Abs(da) <= 1e-8 * a && Math.Abs(db) <= 1e-8 * b && Math.Abs(dc) <= 1e-8 * c)
            {
                return a;
            }
        }

        return double.NaN;
    }
}
