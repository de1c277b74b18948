/** What the models are made of: scaling, linear fits, trees and LEAR's lasso, and the bridges to Smile and LightGBM. */
package dev.muskox.forecast.internal.models;
