"""What the sheets show. Bars are always cut or projected from `Result.bars`.

general/ plans/ columns/ beams/ joints/ slabs/ walls/ bending_schedule
            the views of the series S0 to S7, in that order
context     the result as every view receives it
typical     which members look the same, and so share a view
geometry/   bars and concrete in a view's axes
common/     symbols, bars, outlines and tables that several series draw
"""
