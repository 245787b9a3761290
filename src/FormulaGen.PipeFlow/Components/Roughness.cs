namespace FormulaGen.PipeFlow.Components;

/// <summary>
/// Roughness heights of new, clean pipes in metres, rounded from the table of Moody (1944). A pipe in service may be
/// many times as rough.
/// </summary>
public static class Roughness
{
    /// <summary>Drawn tubing, as of copper or brass.</summary>
    [Unit("m")]
    public const double DrawnTubing = 1.5e-6;

    /// <summary>Commercial steel.</summary>
    [Unit("m")]
    public const double CommercialSteel = 4.5e-5;

    /// <summary>Wrought iron.</summary>
    [Unit("m")]
    public const double WroughtIron = 4.5e-5;

    /// <summary>Cast iron with a lining of asphalt.</summary>
    [Unit("m")]
    public const double AsphaltedCastIron = 1.2e-4;

    /// <summary>Galvanised iron.</summary>
    [Unit("m")]
    public const double GalvanizedIron = 1.5e-4;

    /// <summary>Cast iron.</summary>
    [Unit("m")]
    public const double CastIron = 2.6e-4;

    /// <summary>Wood stave, at the smooth end of its range.</summary>
    [Unit("m")]
    public const double SmoothWoodStave = 1.8e-4;

    /// <summary>Wood stave, at the rough end of its range.</summary>
    [Unit("m")]
    public const double RoughWoodStave = 9e-4;

    /// <summary>Concrete, at the smooth end of its range.</summary>
    [Unit("m")]
    public const double SmoothConcrete = 3e-4;

    /// <summary>Concrete, at the rough end of its range.</summary>
    [Unit("m")]
    public const double RoughConcrete = 3e-3;

    /// <summary>Riveted steel, at the smooth end of its range.</summary>
    [Unit("m")]
    public const double SmoothRivetedSteel = 9e-4;

    /// <summary>Riveted steel, at the rough end of its range.</summary>
    [Unit("m")]
    public const double RoughRivetedSteel = 9e-3;

    /// <summary>PVC. Moody's table has no plastics, and this is its value for drawn tubing.</summary>
    [Unit("m")]
    public const double Pvc = 1.5e-6;

    /// <summary>Polyethylene, likewise taken to be as smooth as drawn tubing.</summary>
    [Unit("m")]
    public const double Polyethylene = 1.5e-6;
}
