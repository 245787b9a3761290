using System.Runtime.Intrinsics;
using FormulaGen.Runtime;

namespace FormulaGen.Tests.Numerics;

public class AccuracyTests
{
    private const int Samples = 40_000;

    public static TheoryData<string> Functions => [.. Ulps.Others];

    [Fact]
    public void Log_is_within_2_ulps() => Assert.InRange(Ulps.Worst(Draw(Ulps.AnyPositive).Select(Ulps.OfLog)), 0.4, 2);

    [Fact]
    public void Exp_is_within_2_ulps() => Assert.InRange(Ulps.Worst(Draw(Ulps.AnyExponent).Select(Ulps.OfExp)), 0.4, 2);

    [Fact]
    public void The_error_of_pow_grows_only_with_the_logarithm_of_its_result() =>
        Assert.All(Draw(Ulps.AnyPositive).Zip(Draw(Ulps.AnyExponent, seed: 2)).Where(pair => pair.First != 1), pair =>
            Assert.InRange(
                Ulps.OfPow(pair.First, pair.Second / Math.Log(pair.First)),
                0,
                3 + (4 * Math.Abs(pair.Second))
            )
        );

    [Theory]
    [MemberData(nameof(Functions))]
    public void The_others_are_within_5_ulps_of_System_Math(string name) =>
        Assert.All(Draw(Ulps.AnyArgument).Select(Ulps.AgainstSystemMath(name)), error => Assert.InRange(error, 0, 5));

    [Fact]
    public void Expm1_and_log1p_keep_the_digits_of_small_arguments() =>
        Assert.All(Draw(random => Math.ScaleB(random.NextDouble() - 0.5, -random.Next(60))), x =>
        {
            Assert.InRange(Ulps.Between(2 * Math.Exp(x / 2) * Math.Sinh(x / 2), Scalar.ExpM1(x)), 0, 5);
            Assert.InRange(Ulps.Between(2 * Math.Atanh(x / (2 + x)), Scalar.Log1P(x)), 0, 5);
        });

    [Fact]
    public void Round_numbers_come_out_exactly()
    {
        Assert.All(Enumerable.Range(0, 23), n => Assert.Equal(n, Scalar.Log10(Math.Pow(10, n))));
        Assert.All(Enumerable.Range(-1074, 2098), n => Assert.Equal(n, Scalar.Log2(Math.ScaleB(1, n))));
        Assert.All(Enumerable.Range(-3000, 6000), n => Assert.Equal(n, Scalar.Cbrt((double)n * n * n)));
        Assert.Equal(
            [1, 0, 1, 5, Math.PI / 2],
            [Scalar.Exp(0), Scalar.Log(1), Scalar.Cos(0), Scalar.Hypot(3, 4), Scalar.Asin(1)]
        );
    }

    // This is what lets the tests above measure the scalar functions alone.
    [Fact]
    public void Every_width_gives_the_bits_of_the_scalar_functions()
    {
        Check<Vector128<double>>();
        Check<Vector256<double>>();
        Check<Vector512<double>>();
        Check<Runtime.Widths.Vector256<double>>();

        // Without intrinsics no member runs vector code, and the scalar functions are those of System.Math.
        static void Agree(double scalar, double lane)
        {
            if (Vector128.IsHardwareAccelerated)
            {
                Close.Identical(scalar, lane);
            }
            else if (double.IsNormal(scalar))
            {
                Close.To(scalar, lane, 1e-12);
            }
        }

        static void Check<T>()
            where T : struct
        {
            foreach (var chunk in Draw(Ulps.AnyPositive).Zip(Draw(Ulps.AnyExponent)).Take(8000).Chunk(Simd.Count<T>()))
            {
                var x = chunk
                    .Index()
                    .Aggregate((Lanes<T>)0, (lanes, entry) => lanes.With(entry.Index, entry.Item.First));
                var y = chunk
                    .Index()
                    .Aggregate((Lanes<T>)0, (lanes, entry) => lanes.With(entry.Index, entry.Item.Second));
                foreach (var (lane, (a, b)) in chunk.Index())
                {
                    Agree(Scalar.Log(a), Simd.Log(x)[lane]);
                    Agree(Scalar.Exp(b), Simd.Exp(y)[lane]);
                    Agree(Scalar.Pow(a, b / 500), Simd.Pow(x, y / 500)[lane]);
                }
            }
        }
    }

    private static double[] Draw(Func<Random, double> next, int seed = 1) =>
        new Random(seed) is var random ? [.. Enumerable.Range(0, Samples).Select(_ => next(random))] : null;
}
