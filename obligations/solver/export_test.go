package solver

// InstallDir lets tests put a program where Find looks last.
var InstallDir = installDir
