package model

import "github.com/dikin-solver/dikin/internal/derive/expr"

// Sqrt returns the square root of e. The variables' bounds should keep e from being negative.
func Sqrt(e Expr) Expr { return e.unary(expr.Sqrt) }

// Exp returns the exponential of e.
func Exp(e Expr) Expr { return e.unary(expr.Exp) }

// Log returns the natural logarithm of e. The variables' bounds should keep e from being negative.
func Log(e Expr) Expr { return e.unary(expr.Log) }

// Sin returns the sine of e, which is in radians.
func Sin(e Expr) Expr { return e.unary(expr.Sin) }

// Cos returns the cosine of e, which is in radians.
func Cos(e Expr) Expr { return e.unary(expr.Cos) }

// Tan returns the tangent of e, which is in radians.
func Tan(e Expr) Expr { return e.unary(expr.Tan) }

// Asin returns the arcsine of e, in radians.
func Asin(e Expr) Expr { return e.unary(expr.Asin) }

// Acos returns the arccosine of e, in radians.
func Acos(e Expr) Expr { return e.unary(expr.Acos) }

// Atan returns the arctangent of e, in radians.
func Atan(e Expr) Expr { return e.unary(expr.Atan) }

// Sinh returns the hyperbolic sine of e.
func Sinh(e Expr) Expr { return e.unary(expr.Sinh) }

// Cosh returns the hyperbolic cosine of e.
func Cosh(e Expr) Expr { return e.unary(expr.Cosh) }

// Tanh returns the hyperbolic tangent of e.
func Tanh(e Expr) Expr { return e.unary(expr.Tanh) }
