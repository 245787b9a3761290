namespace FormulaGen.Benchmarks.Contests;

/// <summary>One way to do a piece of work.</summary>
/// <param name="Name">What the table calls it.</param>
/// <param name="Run">Does the work.</param>
/// <param name="Items">How many values, or other items, one run yields.</param>
/// <param name="Results">Where a run leaves the numbers that must agree with the other side's.</param>
public sealed record Contender(string Name, Action Run, int Items, params Memory<double>[] Results)
{
    public override string ToString() => Name;
}

/// <summary>FormulaGen beside a peer, with how many times as fast it should be, if there is a target.</summary>
/// <param name="Ours">FormulaGen's side.</param>
/// <param name="Peer">The other side.</param>
/// <param name="Target">The least ratio.</param>
/// <param name="Tolerance">How closely the results must agree, or null where the two sides do different work.</param>
/// <param name="Floor">The size below which a result may have lost digits to cancellation.</param>
internal sealed record Contest(
    Contender Ours,
    Contender Peer,
    double? Target = null,
    double? Tolerance = 1e-13,
    double Floor = 0
)
{
    /// <exception cref="InvalidOperationException">The two sides compute different things.</exception>
    public void CheckAgreement()
    {
        if (Tolerance is null)
        {
            return;
        }

        var (ours, theirs) = (ResultsOf(Ours), ResultsOf(Peer));
        if (ours.Count == 0 || ours.Count != theirs.Count)
        {
            throw new InvalidOperationException($"{Ours} and {Peer} leave nothing to compare.");
        }

        foreach (
            var (a, b) in ours.Zip(theirs)
                .Where(pair => !(Math.Abs(pair.First - pair.Second) <= Tolerance * (Math.Abs(pair.Second) + Floor)))
        )
        {
            throw new InvalidOperationException($"{Ours} gives {a:R} where {Peer} gives {b:R}.");
        }
    }

    private static List<double> ResultsOf(Contender contender)
    {
        Array.ForEach(contender.Results, column => column.Span.Fill(double.NaN));
        contender.Run();
        return [.. contender.Results.SelectMany(column => column.ToArray())];
    }
}
