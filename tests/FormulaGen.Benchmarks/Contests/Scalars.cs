using FormulaGen.Benchmarks.Peers;
using FormulaGen.PipeFlow;

namespace FormulaGen.Benchmarks.Contests;

// One struct for each scalar contender, so that its loop calls it directly.
internal readonly struct OurHaaland : IScalar
{
    public static double At(double x, double y) => Friction.Haaland(x, y);
}

internal readonly struct OurColebrook : IScalar
{
    public static double At(double x, double y) => Friction.Colebrook(x, y);
}

internal readonly struct TypedHaaland : IScalar
{
    public static double At(double x, double y) => TypedCatalogue.Haaland(x, y);
}

internal readonly struct NCalcHaaland : IScalar
{
    public static double At(double x, double y) => HandWritten.InterpretedHaaland(x, y);
}

internal readonly struct Clamond : IScalar
{
    public static double At(double x, double y) => ClamondMethod.Solve(x, y);
}

internal readonly struct NewtonColebrook : IScalar
{
    public static double At(double x, double y) => HandWritten.NewtonColebrook(x, y);
}

internal readonly struct NewtonKepler : IScalar
{
    public static double At(double x, double y) => HandWritten.Kepler(x, y);
}

internal readonly struct NewtonRedlichKwong : IScalar
{
    public static double At(double x, double y) => HandWritten.RedlichKwong(x, y);
}

internal readonly struct NewtonSolarCell : IScalar
{
    public static double At(double x, double y) => HandWritten.SolarCell(x, y);
}
