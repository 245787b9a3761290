namespace FormulaGen.PipeFlow.Components;

/// <summary>Where the pressure is measured on each side of an orifice plate.</summary>
public enum Taps
{
    /// <summary>At the two faces of the plate.</summary>
    Corner,

    /// <summary>25.4 mm from each face.</summary>
    Flange,

    /// <summary>
    /// One pipe diameter upstream, and half of one downstream. ISO 5167 calls these D and D/2 tappings.
    /// </summary>
    Radius,
}
