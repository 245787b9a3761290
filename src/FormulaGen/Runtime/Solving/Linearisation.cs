namespace FormulaGen.Runtime;

/// <summary>What an <see cref="ISystem"/> gives at one point: the residuals, their noise and the Jacobian.</summary>
internal readonly ref struct Linearisation
{
    private const double Ulp = 2.3e-16;

    private readonly int _count;
    private readonly ReadOnlySpan<double> _results;

    public Linearisation(int count, ReadOnlySpan<double> results)
    {
        _count = count;
        _results = results;
    }

    public ReadOnlySpan<double> Jacobian => _results.Slice(2 * _count);

    /// <summary>Whether all the residuals are finite.</summary>
    public bool IsFinite
    {
        get
        {
            var isFinite = true;
            foreach (var residual in _results.Slice(0, _count))
            {
                isFinite &= Doubles.IsFinite(residual);
            }

            return isFinite;
        }
    }

    /// <summary>How many numbers there are for so many unknowns.</summary>
    public static int Length(int count) => count * (count + 2);

    public double Residual(int row) => _results[row];

    public double Noise(int row) => _results[_count + row];

    /// <summary>A bound on the rounding error of a residual, or 0 if there is none.</summary>
    public double Rounding(int row) => Doubles.IsFinite(Noise(row)) ? Ulp * Noise(row) : 0;

    /// <summary>How far from zero a residual can be put by its own rounding, and by that of the unknowns.</summary>
    public double Tolerance(int row, scoped ReadOnlySpan<double> x) =>
        Rounding(row) + (Ulp * Change(row, x, least: double.Epsilon / Ulp));

    /// <summary>Whether each residual is within so many times its tolerance.</summary>
    public bool IsSmall(scoped ReadOnlySpan<double> x, double allowance)
    {
        var isSmall = IsFinite;
        for (var i = 0; i < _count; i++)
        {
            isSmall &= Math.Abs(_results[i]) <= allowance * Tolerance(i, x);
        }

        return isSmall;
    }

    /// <summary>How much a residual can change with each unknown moved by so much, or else by the least move.</summary>
    public double Change(int row, scoped ReadOnlySpan<double> moves, double least = 0)
    {
        double sum = 0;
        for (var j = 0; j < _count; j++)
        {
            var term = Math.Abs(Jacobian[(row * _count) + j]) * Math.Max(Math.Abs(moves[j]), least);
            sum += Doubles.IsFinite(term) ? term : 0;
        }

        return sum;
    }
}
