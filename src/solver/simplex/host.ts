// Each throws at its limit.

export declare function stopIfLate(): void;
export declare function requireRoomFor(byteCount: f64): void;
