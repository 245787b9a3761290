namespace FormulaGen.Benchmarks.Contests;

/// <summary>One way to do a piece of work.</summary>
/// <param name="Name">What the table calls it.</param>
/// <param name="Run">Does the work.</param>
/// <param name="Items">How many values, or other items, one run yields.</param>
/// <param name="Results">Where a run leaves the numbers that must agree with the other side's.</param>
public sealed record Contender(string Name, Action Run, int Items, double[]? Results = null)
{
    public override string ToString() => Name;
}

/// <summary>FormulaGen beside a peer, with how many times as fast it should be, if there is a target.</summary>
internal sealed record Contest(Contender Ours, Contender Peer, double? Target = null, double Tolerance = 1e-13)
{
    /// <exception cref="InvalidOperationException">The two sides compute different things.</exception>
    public void CheckAgreement()
    {
        Ours.Run();
        Peer.Run();
        foreach (var (ours, theirs) in Ours.Results?.Zip(Peer.Results ?? []) ?? [])
        {
            if (!(Math.Abs(ours - theirs) <= Tolerance * Math.Abs(theirs)))
            {
                throw new InvalidOperationException($"{Ours} gives {ours:R} where {Peer} gives {theirs:R}.");
            }
        }
    }
}
