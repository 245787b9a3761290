using System.Linq.Expressions;

namespace FormulaGen.Benchmarks.Contests;

/// <summary>Each scalar built-in function against System.Math, in a loop that has the call compiled into it.</summary>
internal static class FunctionContests
{
    public static IEnumerable<Contest> All() =>
        [
            Of(nameof(Alone.Sqrt), (0.01, 100), (x, _) => Alone.Sqrt(x), (x, _) => Math.Sqrt(x)),
            Of(nameof(Alone.Cbrt), (0.01, 100), (x, _) => Alone.Cbrt(x), (x, _) => Math.Cbrt(x)),
            Of(nameof(Alone.Exp), (-10, 10), (x, _) => Alone.Exp(x), (x, _) => Math.Exp(x)),
            Of(nameof(Alone.ExpM1), (-3, 3), (x, _) => Alone.ExpM1(x), (x, _) => double.ExpM1(x)),
            Of(nameof(Alone.Log), (0.01, 100), (x, _) => Alone.Log(x), (x, _) => Math.Log(x)),
            Of(nameof(Alone.Log10), (0.01, 100), (x, _) => Alone.Log10(x), (x, _) => Math.Log10(x)),
            Of(nameof(Alone.Log2), (0.01, 100), (x, _) => Alone.Log2(x), (x, _) => Math.Log2(x)),
            Of(nameof(Alone.LogP1), (0.01, 100), (x, _) => Alone.LogP1(x), (x, _) => double.LogP1(x)),
            Of(nameof(Alone.Sin), (-3, 3), (x, _) => Alone.Sin(x), (x, _) => Math.Sin(x)),
            Of(nameof(Alone.Cos), (-3, 3), (x, _) => Alone.Cos(x), (x, _) => Math.Cos(x)),
            Of(nameof(Alone.Tan), (-3, 3), (x, _) => Alone.Tan(x), (x, _) => Math.Tan(x)),
            Of(nameof(Alone.Atan), (-3, 3), (x, _) => Alone.Atan(x), (x, _) => Math.Atan(x)),
            Of(nameof(Alone.Sinh), (-3, 3), (x, _) => Alone.Sinh(x), (x, _) => Math.Sinh(x)),
            Of(nameof(Alone.Cosh), (-3, 3), (x, _) => Alone.Cosh(x), (x, _) => Math.Cosh(x)),
            Of(nameof(Alone.Tanh), (-3, 3), (x, _) => Alone.Tanh(x), (x, _) => Math.Tanh(x)),
            Of(nameof(Alone.Asinh), (-3, 3), (x, _) => Alone.Asinh(x), (x, _) => Math.Asinh(x)),
            Of(nameof(Alone.Abs), (-3, 3), (x, _) => Alone.Abs(x), (x, _) => Math.Abs(x)),
            Of(nameof(Alone.Sign), (-3, 3), (x, _) => Alone.Sign(x), (x, _) => Math.Sign(x)),
            Of(nameof(Alone.Floor), (-3, 3), (x, _) => Alone.Floor(x), (x, _) => Math.Floor(x)),
            Of(nameof(Alone.Ceiling), (-3, 3), (x, _) => Alone.Ceiling(x), (x, _) => Math.Ceiling(x)),
            Of(nameof(Alone.Round), (-3, 3), (x, _) => Alone.Round(x), (x, _) => Math.Round(x)),
            Of(nameof(Alone.Truncate), (-3, 3), (x, _) => Alone.Truncate(x), (x, _) => Math.Truncate(x)),
            Of(nameof(Alone.Asin), (-1, 1), (x, _) => Alone.Asin(x), (x, _) => Math.Asin(x)),
            Of(nameof(Alone.Acos), (-1, 1), (x, _) => Alone.Acos(x), (x, _) => Math.Acos(x)),
            Of(nameof(Alone.Atanh), (-1, 1), (x, _) => Alone.Atanh(x), (x, _) => Math.Atanh(x)),
            Of(nameof(Alone.Acosh), (1, 10), (x, _) => Alone.Acosh(x), (x, _) => Math.Acosh(x)),
            Of(nameof(Alone.Pow), (0.1, 5), (x, y) => Alone.Pow(x, y), (x, y) => Math.Pow(x, y)),
            Of(nameof(Alone.Hypot), (-3, 3), (x, y) => Alone.Hypot(x, y), (x, y) => double.Hypot(x, y)),
            Of(nameof(Alone.Atan2), (-3, 3), (x, y) => Alone.Atan2(x, y), (x, y) => Math.Atan2(x, y)),
            Of(nameof(Alone.Min), (-3, 3), (x, y) => Alone.Min(x, y), (x, y) => Math.Min(x, y)),
            Of(nameof(Alone.Max), (-3, 3), (x, y) => Alone.Max(x, y), (x, y) => Math.Max(x, y)),
            Of(nameof(Alone.CopySign), (-3, 3), (x, y) => Alone.CopySign(x, y), (x, y) => Math.CopySign(x, y)),
            Of(nameof(Alone.Remainder), (0.1, 5), (x, y) => Alone.Remainder(x, y), (x, y) => x % y),
        ];

    private static Contest Of(
        string name,
        (double, double) range,
        Expression<Func<double, double, double>> ours,
        Expression<Func<double, double, double>> theirs
    )
    {
        var inputs = Inputs.Spread(range, range);
        return new(Loop("scalar " + name, ours), Loop("System's " + name, theirs), 0.9, Floor: 1e-2);

        Contender Loop(string title, Expression<Func<double, double, double>> function)
        {
            var (x, y, results) = (inputs.X.ToArray(), inputs.Y.ToArray(), new double[Inputs.Count]);
            var (i, end) = (Expression.Variable(typeof(int)), Expression.Label());
            ParameterExpression[] arrays =
            [
                .. Enumerable.Range(0, 3).Select(_ => Expression.Parameter(typeof(double[]))),
            ];
            var at = Array.ConvertAll(arrays, array => Expression.ArrayAccess(array, i));
            var step = Expression.Block(
                Expression.Assign(at[2], Expression.Invoke(function, at[0], at[1])),
                Expression.IfThen(
                    Expression.Equal(Expression.PreIncrementAssign(i), Expression.Constant(Inputs.Count)),
                    Expression.Break(end)
                )
            );
            var loop = Expression
                .Lambda<Action<double[], double[], double[]>>(Expression.Block([i], Expression.Loop(step, end)), arrays)
                .Compile();
            return new Contender(title, () => loop(x, y, results), Inputs.Count, results);
        }
    }
}
