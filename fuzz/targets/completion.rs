#![no_main]

gdlisp_fuzz::target!(completion);
