// AssemblyScript: stands in for portable/memory.ts.
export type Int = i32;
export type Real = f64;

@inline export function real(at: Int): Real { return load<f64>(<usize>at << 3); }
@inline export function setReal(at: Int, value: Real): void { store<f64>(<usize>at << 3, value); }
@inline export function int(at: Int): Int { return load<i32>(<usize>at << 2); }
@inline export function setInt(at: Int, value: Int): void { store<i32>(<usize>at << 2, value); }
@inline export function truncate(value: Real): Int { return <i32>value; }
