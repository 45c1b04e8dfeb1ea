//! Tests through the public interface. They make one program, because linking is slow.

mod aggregate_loss;
mod cases;
mod catalogue;
mod chain_ladder;
mod cli;
mod deductibles;
mod gao;
mod gao_book;
mod gao_hedging;
mod import;
mod layers;
mod lee_carter;
mod loss_fit;
mod mortality_data;
mod mortality_fan_chart;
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
