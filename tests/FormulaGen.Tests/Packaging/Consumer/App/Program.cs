using System;
using Library;

// Where the eccentric anomaly is a right angle, the radius is 1 and its slope in m is e.
var m = new double[21];
Array.Fill(m, (Math.PI / 2) - 0.25);
var (radius, slope, anomaly) = (new double[m.Length], new double[m.Length], new double[m.Length]);
Distance.AtGradient(m, [0.25], radius, slope, []);
Orbit.Kepler(m, [0.25], anomaly);
Console.WriteLine(
    FormattableString.Invariant(
        $"{radius[^1]:F12} {slope[^1]:F12} {anomaly[^1]:F12} {Distance.AllFormulas[0]} {Orbit.Kepler(0, 1.5):F0}"
    )
);
