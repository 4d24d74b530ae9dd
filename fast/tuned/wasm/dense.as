// AssemblyScript: stands in for portable/dense.ts, with the functions of dense.wat.
@external("dense", "dots")
export declare function dots(matrix: i32, stride: i32, list: i32, count: i32, v: i32, out: i32): void;
@external("dense", "combine")
export declare function combine(matrix: i32, stride: i32, list: i32, count: i32, weights: i32, out: i32): void;
@external("dense", "gram")
export declare function gram(matrix: i32, stride: i32, count: i32, out: i32): void;
@external("dense", "rankOne")
export declare function rankOne(matrix: i32, stride: i32, count: i32, weights: i32, v: i32): void;
