//! Tests through the public interface. They make one program, because linking is slow.

mod aggregate_loss;
mod cases;
mod catalogue;
mod chain_ladder;
mod cli;
mod deductibles;
mod gao;
mod gao_hedging;
mod import;
mod layers;
mod premiums;
mod random_inputs;
mod risk_process;
mod ruin;
mod ruin_finite_time;
mod scenarios;
mod simulation;
mod support;
mod svg;
mod uses;
