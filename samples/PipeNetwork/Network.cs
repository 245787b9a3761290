namespace PipeNetwork;

/// <summary>A node with a demand in L/s, and the head in m that EPANET finds there.</summary>
public sealed record Junction(string Name, double Demand, double EpanetHead);

/// <summary>
/// A pipe with its length in m, its diameter and roughness in mm, and the flow in L/s that EPANET finds in it.
/// </summary>
public sealed record Link(
    string Name,
    string From,
    string To,
    double Length,
    double Diameter,
    double Roughness,
    double EpanetFlow
);

/// <summary>
/// A looped water network, and its solution by EPANET 2.3.5 with Darcy-Weisbach losses. EPANET uses Swamee-Jain, so
/// a Colebrook solution differs a little. P10 is a dead end, and P11 flows against its direction.
/// </summary>
public static class Network
{
    /// <summary>The kinematic viscosity that EPANET assumed, in m²/s.</summary>
    public const double Viscosity = 1.02193344e-6;

    /// <summary>The fixed heads, in m.</summary>
    public static IReadOnlyDictionary<string, double> Reservoirs { get; } =
        new Dictionary<string, double> { ["R1"] = 70, ["R2"] = 62 };

    public static IReadOnlyList<Junction> Junctions { get; } =
    [
        new("A", 0, 68.032),
        new("B", 22, 65.413),
        new("C", 31, 62.102),
        new("D", 18, 66.008),
        new("E", 44, 63.220),
        new("F", 27, 61.562),
        new("G", 0, 66.008),
        new("H", 13, 59.651),
    ];

    public static IReadOnlyList<Link> Links { get; } =
    [
        new("P1", "R1", "A", 600, 400, 0.26, 147.396),
        new("P2", "A", "B", 450, 300, 0.26, 92.644),
        new("P3", "B", "C", 500, 200, 0.045, 38.967),
        new("P4", "A", "D", 380, 250, 0.26, 54.752),
        new("P5", "B", "E", 420, 200, 0.15, 31.677),
        new("P6", "D", "E", 470, 200, 0.045, 36.752),
        new("P7", "C", "F", 400, 150, 0.0015, 7.967),
        new("P8", "E", "F", 520, 150, 0.15, 11.429),
        new("P9", "R2", "F", 900, 200, 1, 7.604),
        new("P10", "D", "G", 150, 100, 0.045, 0.000),
        new("P11", "H", "E", 310, 125, 0.26, -13.000),
    ];
}
