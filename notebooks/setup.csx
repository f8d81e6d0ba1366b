// Every notebook loads this file. It references the compiled library and teaches the kernel to display its results.
#load ".lib/not built yet - run 'dotnet build -c Release' in the repository, then restart the kernel.csx"

using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

// The kernel's own Update does not work under Jupyter, so outputs are published here with an id of our own.
EpiNotebooks.Notebook.Init(
    (value, id, isUpdate) =>
    {
        if (KernelInvocationContext.Current is not { } cell) return;
        var forms = FormattedValue.CreateManyFromObject(value);
        cell.Publish(isUpdate ? new DisplayedValueUpdated(value, id, cell.Command, forms) : new DisplayedValueProduced(value, cell.Command, forms, id));
    },
    () => KernelInvocationContext.Current?.CancellationToken ?? default);

// In C#, 1/5 is 0 and 10^6 is 12. A cell that has such arithmetic gets a warning, and then runs as usual.
EpiNotebooks.CellSlips.Watch(warnings =>
{
    void Check(KernelCommand command, KernelInvocationContext cell)
    {
        if (command is not SubmitCode submitted) return;
        foreach (var warning in warnings(submitted.Code)) cell.Display(warning);
    }

    var first = KernelInvocationContext.Current;
    if (first is null) return;
    Check(first.Command, first);
    first.HandlingKernel.AddMiddleware((command, cell, next) =>
    {
        Check(command, cell);
        return next(command, cell);
    });
});
