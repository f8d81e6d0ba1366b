// Every notebook loads this file. It references the compiled library and teaches the kernel to display its results.
#load ".lib/not built yet - run 'dotnet build -c Release' in the repository, then restart the kernel.csx"

EpiNotebooks.Notebook.Init(output => Microsoft.DotNet.Interactive.Kernel.display(output));
